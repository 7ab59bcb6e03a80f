package _switches;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;

/**
 * Switches one mutation on, and writes the trace. `trials.py` describes the settings and the trace.
 *
 * <p>The arguments are the settings with commas between them, the driver's class, and its arguments.
 */
public class Switches {
  private static final int DRIVER = -1;
  private static final Set<Class<?>> RUN_TIME_FAILURES =
      Set.of(
          ArithmeticException.class,
          ArrayIndexOutOfBoundsException.class,
          ArrayStoreException.class,
          ClassCastException.class,
          NegativeArraySizeException.class,
          NullPointerException.class);

  private static final class Stop extends Error {}

  private static final StringBuilder trace = new StringBuilder("\n");
  private static final Set<Integer> watched = new HashSet<>();
  private static int changedSite, changedCall, stepsLeft, calls;
  private static boolean hasChanged, hasEnded;

  public static void main(String[] words) throws ReflectiveOperationException {
    int[] settings = Arrays.stream(words[0].split(",")).mapToInt(Integer::parseInt).toArray();
    changedSite = settings[0];
    changedCall = settings[1];
    stepsLeft = settings[2];
    for (int i = 3; i < settings.length; i++) watched.add(settings[i]);
    Method driver = Class.forName(words[1]).getMethod("main", String[].class);
    try {
      driver.invoke(null, (Object) Arrays.copyOfRange(words, 2, words.length));
    } catch (InvocationTargetException failure) {
      write("@@stopped threw " + failure.getCause().getClass().getName());
    }
    System.out.print(trace);
  }

  public static int enter(int function) {
    record(function, ++calls, 0);
    return calls;
  }

  /** A `throw` of the program's own is a way to end the call, and no crash. */
  public static void raise(int call, Throwable thrown) {
    if (call != changedCall) return;
    StackTraceElement[] frames = thrown.getStackTrace();
    boolean isFromTheJdk = frames.length == 0 || frames[0].getModuleName() != null;
    if (isFromTheJdk || thrown instanceof Error || RUN_TIME_FAILURES.contains(thrown.getClass())) {
      write("@@stopped threw " + thrown.getClass().getName());
    }
  }

  public static void leave(int call) {
    if (call == changedCall) end();
  }

  public static boolean skips(int site, int call) {
    return isOn(site, call, 0);
  }

  public static boolean value(int site, int call, boolean value) {
    return value ^ isOn(site, call, value ? 1 : 0);
  }

  public static byte value(int site, int call, byte value) {
    return (byte) value(site, call, (long) value);
  }

  public static short value(int site, int call, short value) {
    return (short) value(site, call, (long) value);
  }

  public static char value(int site, int call, char value) {
    return (char) value(site, call, (long) value);
  }

  public static int value(int site, int call, int value) {
    return (int) value(site, call, (long) value);
  }

  public static long value(int site, int call, long value) {
    return isOn(site, call, value) ? value ^ 1 : value;
  }

  public static float value(int site, int call, float value) {
    return (float) value(site, call, (double) value);
  }

  public static double value(int site, int call, double value) {
    return isOn(site, call, Double.doubleToLongBits(value)) ? value + 1 : value;
  }

  /** Of all objects only strings are changed, since another object would create a dependence. */
  @SuppressWarnings("unchecked")
  public static <T> T value(int site, int call, T value) {
    if (value instanceof String text) {
      return isOn(site, call, text.hashCode()) ? (T) (text + "x") : value;
    }
    if (call == DRIVER) {
      boolean isArray = value != null && value.getClass().isArray();
      record(site, call, isArray ? Arrays.deepHashCode(new Object[] {value}) : value == null ? 0 : 1);
    }
    return value;
  }

  private static boolean isOn(int site, int call, long value) {
    record(site, call, value);
    if (--stepsLeft < 0) {
      write("@@stopped did not end");
      end();
    }
    if (site != changedSite || (changedCall != 0 && call != changedCall)) return false;
    if (!hasChanged) write("@@changed");
    hasChanged = true;
    return true;
  }

  private static void record(int site, int call, long value) {
    if (call == DRIVER || watched.isEmpty() || watched.contains(site)) {
      write("@@ " + site + " " + call + " " + value);
    }
  }

  private static void write(String line) {
    if (!hasEnded) trace.append(line).append('\n');
  }

  /** Unwinds the program. What its handlers do on the way is not recorded. */
  private static void end() {
    hasEnded = true;
    throw new Stop();
  }
}
