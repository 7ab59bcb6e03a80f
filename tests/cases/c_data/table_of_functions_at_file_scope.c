static int hits;
static void hit(void) { hits++; } //= in
static const struct command { const char *name; void (*run)(void); } commands[] = {
  {"hit", hit}, //= in`hit}`
  {0},
};
int main(void) {
  for (const struct command *c = commands; c->name; c++)
    (*c->run)(); //= in
  return hits; //= slice`hits`
}
