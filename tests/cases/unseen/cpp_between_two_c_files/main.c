int cpp_next(int stride);
int main(int argc, char **argv) {
  int unused = argc * 2; //= out
  int id = cpp_next(argc);
  return id; //= slice`id`
}
