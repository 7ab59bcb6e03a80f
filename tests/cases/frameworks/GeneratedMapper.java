import org.mapstruct.*;
import org.mapstruct.factory.Mappers;
public class GeneratedMapper {
  static class S { int n; public int getN() { return n * 3; } } //= in
  static class D { int m; public void setN(int n) { m = n; } } //= in
  @Mapper interface M { D map(S s); @AfterMapping default void fix(@MappingTarget D d) { d.m++; } } //= in`d.m++`
  public static void main(String[] x) {
    S s = new S();
    s.n = 2; //= in
    int r = Mappers.getMapper(M.class).map(s).m;
    int spare = 1; //= out
    System.out.println(r); //= slice`r`
  }
}
