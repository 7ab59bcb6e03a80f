struct meter { int due, credit; };
static void settle(struct meter *m, int now) {
  if (now > m->due)
    m->credit += now - m->due;
}
int take(struct meter *m, int now, int want) {
  settle(m, now);
  int wait = want - m->credit; //= slice`wait` function
  m->due = now + want; //= carried
  return wait;
}
int pad0(int, int);
int main(int argc, char **argv) {
  struct meter m = {0, 0};
  take(&m, 0, argc);
  return take(&m, 20, 50);
}
