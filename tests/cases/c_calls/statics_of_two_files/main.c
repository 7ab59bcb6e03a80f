static int count = 1; //= in
void bump(void);
int main(void) {
  bump(); //= out
  return count; //= slice`count`
}
