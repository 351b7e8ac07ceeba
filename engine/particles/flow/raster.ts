import type { Opening } from './opening.ts';

/** How far a length is from holding a whole number of cells. */
function misfit(cells: number): number {
  return Math.abs(cells - Math.max(1, Math.round(cells)));
}

/** The size of the free part's bounds, in cells of the raster. */
export function cellsAcross(opening: Opening, rasterSize: number): [columns: number, rows: number] {
  const { left, right, bottom, top, radii } = opening;
  return [((right - left) * radii[0]) / rasterSize, ((top - bottom) * radii[1]) / rasterSize];
}

/**
 * Lays out one layer of a raster, and calls `place` with each point in units of the opening's radii.
 *
 * Simply keeping the points of a fixed grid that fall inside would make the rate jump by a row at a time
 * as a gate or a size changes, and each jump would show as a band. So each row is owed its exact share of
 * the area, and what is left of a point is carried to the next row and the next layer. Gives the new carry.
 */
export function layRaster(
  opening: Opening,
  rasterSize: number,
  carry: number,
  place: (x: number, y: number) => void,
): number {
  const [columns, rows] = cellsAcross(opening, rasterSize);
  // The number of rows is whole, so they are stacked along the axis where that bends the spacing least.
  if (misfit(rows) > misfit(columns) + 1e-6) {
    return layRows(opening.transposed(), rasterSize, carry, (x, y) => place(y, x));
  }
  return layRows(opening, rasterSize, carry, place);
}

function layRows(
  opening: Opening,
  rasterSize: number,
  carry: number,
  place: (x: number, y: number) => void,
): number {
  const { bottom, top, radii, circular } = opening;
  const rows = Math.max(1, Math.round(cellsAcross(opening, rasterSize)[1]));
  const pitch = (top - bottom) / rows;
  const cellArea = (rasterSize * rasterSize) / (radii[0] * radii[1]);
  const spacing = cellArea / pitch;
  let owed = carry;
  for (let row = 0; row < rows; row++) {
    const y = bottom + (row + 0.5) * pitch;
    owed += opening.areaBetween(bottom + row * pitch, Math.min(top, bottom + (row + 1) * pitch)) / cellArea;
    const count = Math.floor(owed);
    owed -= count;
    const [start, end] = opening.spanAt(y);
    const slack = Math.max(0, end - start - (count - 1) * spacing);
    // A square's points keep their places while a gate closes over them. A circle's rows are centred.
    const first = start + (circular ? slack / 2 : Math.min(spacing / 2, 0.99 * slack));
    for (let point = 0; point < count; point++) place(first + point * spacing, y);
  }
  return owed;
}
