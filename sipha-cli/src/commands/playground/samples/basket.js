// Try deleting a bracket, or turning the division into a pattern.
export class Basket {
  #items = []

  add(name, price, count = 1) {
    this.#items.push({ name: name.replace(/\s+/g, ' '), price, count })
    return this
  }

  get total() {
    return this.#items.reduce((sum, { price, count }) => sum + price * count, 0) / 100
  }
}

console.log(`Total: ${new Basket().add('green  tea', 350, 2).total}`)
