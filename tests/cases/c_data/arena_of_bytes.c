static char arena[256];
static unsigned used;
static void *take(unsigned size) {
  used += size;
  return arena + used - size;
}
struct node { int *value; };
int main(int argc, char **argv) {
  int x = 0;
  struct node *node = take(sizeof *node);
  node->value = &x; //= in
  *node->value = argc; //= in
  node->value = 0; //= out
  return x; //= slice`x`
}
