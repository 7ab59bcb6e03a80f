struct ring { struct ring *next; int value; };
static struct ring ring = {&ring, 0};
int main(int argc, char **argv) {
  ring.next->next->value = argc; //= in
  ring.next = 0; //= out
  return ring.value; //= slice`ring.value`
}
