static inline int twice(int count) {
  return count * 2; //= in
}
