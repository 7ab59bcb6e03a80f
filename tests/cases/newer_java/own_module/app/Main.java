import module shop.prices;
void main() {
  Prices.rate = 2; //= in
  Prices.spare = 3; //= out
  IO.println(Prices.quote(4)); //= slice`Prices.quote(4)`
}
