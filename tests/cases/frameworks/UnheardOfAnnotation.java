import org.unheard.Engine;
import org.unheard.OnTick;
public class UnheardOfAnnotation {
  private static int ticks, spare;
  static class Clock {
    @OnTick private void tick() { ticks++; } //= in
    @Deprecated void idle() { spare = 1; } //= out
  }
  static int run() {
    ticks = 0;
    Engine.step(); //= value
    return ticks; //= slice`ticks`
  }
}
