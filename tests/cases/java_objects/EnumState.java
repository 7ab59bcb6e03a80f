public class EnumState {
  enum S { A, B; S next() { return values()[(ordinal() + 1) % 2]; } int hits; }
  public static void main(String[] args) {
    S s = S.A.next(); //= in
    s.hits = 4; //= in
    S.valueOf("A").hits = 5;
    int r = S.B.hits;
    s.hits = 6; //= out
    System.out.println(r); //= slice`r`
  }
}
