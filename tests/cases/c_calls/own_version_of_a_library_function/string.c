int measured;
unsigned long strlen(const char *text) {
  measured++; //= in
  return 0; //= out
}
