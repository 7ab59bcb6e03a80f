int f(int a, int b) { //= kept`int f` kept`{`
  int x; //= kept`int x;`
  int y; //= dim`int y;`
#if 1 //= kept
  if (a) { //= in`if` kept`{`
    y = b; //= dim`y = b;`
  } else { //= kept`else`
    x = (b + 1); //= in`b + 1` kept`;`
  } //= kept
#endif
  return x; //= slice`x`
} //= kept
