/** Stands for a payment service. It gives the number of the receipt. */
export async function debit(card: string): Promise<string> {
  if (card === "expired") throw new Error("the card has expired");
  return `receipt-${card}`;
}
