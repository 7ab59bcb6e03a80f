struct buffer { char text[8]; int length; };
int main(int argc, char **argv) {
  struct buffer b = {"", 0};
  char *p = b.text;
  b.length = 3; //= in
  p[argc] = 'x'; //= out
  b.text[argc] = 'y'; //= out
  return b.length; //= slice`b.length`
}
