struct vector { float x, y, z; };
int main(int argc, char **argv) {
  struct vector v = {0};
  (&v.x)[argc] = 2; //= in
  (&v.x)[1] = 3; //= in
  v.z = 4; //= out
  return v.y; //= slice`v.y`
}
