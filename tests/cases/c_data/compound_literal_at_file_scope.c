static int *limits = (int[]){10, 20}; //= out`10` in`20`
int main(void) {
  return limits[1]; //= slice
}
