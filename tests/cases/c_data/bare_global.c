int bare, unused; //= kept`bare` dim`unused`
int given = 3, spare = 4; //= in`3` out`4`
int main(void) {
  return bare + given; //= slice
}
