import type { Cell, KernelBuilder } from '../builder.ts';
import { Vector } from './vector.ts';

/** A vector that a kernel carries out of branches and round loops. It starts as zero. */
export class VectorCell {
  private readonly cells: Cell[];

  constructor(kernel: KernelBuilder) {
    this.cells = [0, 0, 0].map((zero) => kernel.cell(kernel.float(zero)));
  }

  get(): Vector {
    return Vector.from(this.cells.map((cell) => cell.get()));
  }

  set(vector: Vector): void {
    vector.parts.forEach((part, axis) => this.cells[axis].set(part));
  }

  add(vector: Vector): void {
    this.set(this.get().add(vector));
  }
}
