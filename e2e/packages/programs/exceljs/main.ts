import ExcelJS from "exceljs";

const written = new ExcelJS.Workbook();
written.addWorksheet("Sales").addRows([
  ["Tea", 3],
  ["Total", { formula: "SUM(B1:B1)", result: 3 }],
]);
const sheet = (await new ExcelJS.Workbook().xlsx.load(await written.xlsx.writeBuffer())).getWorksheet("Sales");
console.log(sheet?.rowCount, sheet?.getCell("B2").formula);
