import { buy } from "./shop.js";
import { shelf } from "./stock.js";

console.log(await buy("lamp", "gold"));
console.log(await buy("lamp", "expired"));
console.log(await buy("sofa", "gold"));
console.log(`lamps left: ${shelf.get("lamp")}`);
