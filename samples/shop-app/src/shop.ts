import { Checkout } from "./checkout/index.js";
import { SoldOut } from "./stock.js";

export async function buy(item: string, card: string): Promise<string> {
  try {
    const { receipt } = await Checkout.Execute({ item, card });
    return receipt ? `${item}: paid, ${receipt}` : `${item}: declined`;
  } catch (error) {
    if (error instanceof SoldOut) return error.message;
    throw error;
  }
}
