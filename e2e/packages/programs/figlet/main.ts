import figlet from "figlet";

// Each font is a file in the package.
console.log(figlet.textSync("Hi", { font: "Binary" }).trim());
