#pragma once
static inline int scale(int n) {
  int spare = n + 1; //= out
  return n * 2; //= in
}
