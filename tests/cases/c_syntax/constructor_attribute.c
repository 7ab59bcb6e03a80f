static int ready = 1, other;
__attribute__((constructor)) static void start(void) {
  ready += 2; //= in
  other = 3; //= out
}
int main(void) {
  return ready; //= slice`ready`
}
