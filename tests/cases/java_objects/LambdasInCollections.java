import java.util.*;
import java.util.function.*;
public class LambdasInCollections {
  static class P { int x; P next; }
  static <T> T first(List<? extends T> l) { return l.get(0); }
  public static void main(String[] args) {
    P p = new P();
    Map<String, List<P>> m = new HashMap<>();
    m.computeIfAbsent("a", k -> new ArrayList<>()).add(p); //= in
    m.forEach((k, v) -> first(v).x += 3); //= in
    for (Map.Entry<String, List<P>> e : m.entrySet()) e.getValue().forEach(q -> q.x *= 2); //= in
    Optional.of(p).map(q -> q).ifPresent(q -> q.x++); //= in
    BiFunction<P, Integer, P> f = (q, n) -> { q.x -= n; return q; }; //= in
    f.andThen(q -> q.x += 100).apply(p, 1); //= in
    p.next = p; //= out
    int r = p.x;
    System.out.println(r); //= slice`r`
  }
}
