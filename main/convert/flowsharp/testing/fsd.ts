export function element(kind: string, id: string, [X, Y, Width, Height] = [0, 0, 0, 0], fields = {}): string {
  const tags = (values: object): string =>
    Object.entries(values)
      .map(([name, value]) => `<${name}>${value}</${name}>`)
      .join("");
  return `<ElementPropertyBag ElementName="Lib.${kind}, Lib" Id="${id}" Text="${id}">${tags({ DisplayRectangle: tags({ X, Y, Width, Height }), ...fields })}</ElementPropertyBag>`;
}

export function fsdOf(...elements: string[]): string {
  return `<ArrayOfElementPropertyBag>${elements.join("")}</ArrayOfElementPropertyBag>`;
}
