struct text { char flags; char bytes[8]; int end; };
int main(int argc, char **argv) {
  struct text t = {0};
  char *s = t.bytes;
  s[-1] = argc; //= in
  t.end = argc; //= out
  return t.flags; //= slice`t.flags`
}
