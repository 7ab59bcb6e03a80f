import java.util.List;
import org.unheard.Tasks;
public class UntypedLambda {
  private static int runs;
  static class Line { public int price() { return 1; } }
  static int total(List<Line> lines) {
    runs = 0;
    for (Line line : lines) line.price(); //= out
    return runs; //= slice`runs`
  }
  static void start() {
    Tasks.later(() -> runs++); //= out
  }
}
