import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { getDocument } from "pdfjs-dist/legacy/build/pdf.mjs";

const drawing = "BT /F 12 Tf 10 10 Td (Paid in full) Tj ET";
const file = `%PDF-1.4
1 0 obj <</Type/Catalog/Pages 2 0 R>> endobj
2 0 obj <</Type/Pages/Count 1/Kids[3 0 R]>> endobj
3 0 obj <</Type/Page/Parent 2 0 R/MediaBox[0 0 200 50]/Contents 4 0 R
/Resources<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>>> endobj
4 0 obj <</Length ${drawing.length}>> stream
${drawing}
endstream endobj
trailer <</Root 1 0 R>>`;

// PDF.js imports its worker from beside itself, and is told where its fonts are.
const home = dirname(createRequire(import.meta.url).resolve("pdfjs-dist/package.json"));
const options = { standardFontDataUrl: join(home, "standard_fonts/"), verbosity: 0 };
const pdf = await getDocument({ data: new TextEncoder().encode(file), ...options }).promise;
const { items } = await (await pdf.getPage(1)).getTextContent();
console.log(pdf.numPages, items.map((item) => ("str" in item ? item.str : "")).join(""));
