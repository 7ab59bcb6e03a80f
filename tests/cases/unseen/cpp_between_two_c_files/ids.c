static int last;
int next_id(int stride) {
  last += stride; //= in
  return last; //= in
}
