/** A list of numbers whose length is not known beforehand, outside the JavaScript heap. */
export class Growing<Values extends Float32Array | Float64Array | Int32Array | Uint32Array> {
  length = 0;
  private room: Values;

  constructor(private readonly Type: new (length: number) => Values) {
    this.room = new Type(16);
  }

  push(value: number): void {
    if (this.length === this.room.length) {
      const larger = new this.Type(2 * this.length);
      larger.set(this.room);
      this.room = larger;
    }
    this.room[this.length++] = value;
  }

  at(index: number): number {
    return this.room[index];
  }

  toArray(): Values {
    return this.room.slice(0, this.length) as Values;
  }
}
