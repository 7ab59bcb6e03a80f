#include <stdio.h>
int main(int argc, char **argv) {
  FILE *data = tmpfile(), *other = tmpfile();
  fprintf(data, "%d 20 30", argc); //= in
  fputs("7 8 9", other); //= out
  rewind(data); //= in
  rewind(other); //= out
  int first = 0, unrelated = 0;
  fscanf(data, "%d", &first); //= in
  fscanf(other, "%d", &unrelated); //= out
  printf("first %d\n", first); //= out
  int skipped = fgetc(data); //= in`fgetc` out`skipped`
  ungetc('1', data); //= in
  int second = 0;
  fscanf(data, "%d", &second); //= in
  fgetc(data); //= out
  printf("%d\n", second); //= slice`second`
  return 0;
}
