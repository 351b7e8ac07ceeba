import type { Cell, KernelBuilder } from '../builder.ts';
import { Vector } from './vector.ts';

/** A vector that a kernel adds to, across branches and the turns of a loop. */
export class VectorSum {
  private readonly cells: Cell[];

  constructor(kernel: KernelBuilder) {
    this.cells = [0, 0, 0].map((zero) => kernel.cell(kernel.float(zero)));
  }

  get total(): Vector {
    return Vector.from(this.cells.map((cell) => cell.get()));
  }

  add(vector: Vector): void {
    this.total.add(vector).parts.forEach((part, axis) => this.cells[axis].set(part));
  }
}
