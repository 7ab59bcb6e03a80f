static int last;
static int stride = 1;
static int issued;
void set_stride(int n) {
  stride = n; //= in
}
int next_id(void) {
  int id = last + stride;
  last = id; //= in
  issued++; //= out
  return id; //= slice`id`
}
