typedef struct option option;
static void set(option *o, int n) {
  o->val = n; //= in
}
struct option { int val, other; };
int main(int argc, char **argv) {
  struct option o = {0};
  set(&o, argc); //= in
  o.other = 2; //= out
  return o.val; //= slice`o.val`
}
