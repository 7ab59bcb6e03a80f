void render(int pages);
static int errors;
void report_error(int n) {
  errors += n;
}
int main(int argc, char **argv) {
  if (argc > 3)
    report_error(1);
  int pages = argc * 2; //= out
  render(argc); //= in
  return errors; //= slice`errors`
}
