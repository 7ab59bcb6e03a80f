package util;
public interface Limits {
  int MOST = 9; //= in
  int LEAST = 1; //= out
}
