import lodash, { chunk, sumBy } from "lodash";
import { map } from "lodash/fp";
import kebabCase from "lodash/kebabCase";

// Node cannot tell the names that this CommonJS package exports without running it.
console.log(map(kebabCase, ["Real Programs"]), chunk([1, 2, 3], 2), sumBy === lodash.sumBy);
