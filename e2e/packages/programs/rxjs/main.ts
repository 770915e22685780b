import { Observable, of, toArray } from "rxjs";
import { map } from "rxjs/operators";
import { Subject } from "./legacy.cjs";

// An import and a `require` of this dual package must give one instance.
of(1, 2, 3)
  .pipe(
    map((n) => n * n),
    toArray(),
  )
  .subscribe((squares) => console.log(squares, new Subject() instanceof Observable));
