/** The type under which a row of the explorer carries its whole path. */
export const FILE_DRAG = "application/x-shapewright-file";

/** A folder's path ends in a separator. */
export function startFileDrag({ dataTransfer }: DragEvent, path: string): void {
  if (!dataTransfer) return;
  dataTransfer.setData(FILE_DRAG, path);
  dataTransfer.setData("text/plain", path);
  dataTransfer.effectAllowed = "copyLink";
}
