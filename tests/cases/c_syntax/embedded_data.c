int f(int n, int m) {
  int spare = m; //= out
  int at = n; //= in
  static const unsigned char data[] = {
#embed "data.bin" //= in
  };
  return data[at]; //= slice
}
