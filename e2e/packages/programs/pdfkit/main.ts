import { text } from "node:stream/consumers";
import PDFDocument from "pdfkit";

const invoice = new PDFDocument().font("Times-Bold").fontSize(10).text("Invoice");
const width = invoice.widthOfString("Invoice");
invoice.addPage().end();
const file = await text(invoice);
console.log(file.slice(0, 8), /\/Count (\d+)/.exec(file)?.[1], Math.round(width));
