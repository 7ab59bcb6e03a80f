package harness;

/** The run-time half of the switches. program.py describes the setting and the output. */
public final class Switches {
  private static final int ALL = -1;
  private static final int DELAY_MAIN_THREAD = 1;
  private static final int DELAY_OTHER_THREADS = 2;
  private static final long PAUSE_MILLISECONDS = 50;
  /** A thread that outlives its run must not print into the next. */
  private static final java.io.PrintStream out = System.out;

  private static final Thread mainThread = Thread.currentThread();
  private static final boolean[] hasPaused = new boolean[SITE_COUNT];
  private static final int delay;
  private static final int chosenFunction;
  private static final int chosenCall;
  private static final boolean[] isOn = new boolean[SITE_COUNT];
  /** A site is reported once between one entry or exit and the next. */
  private static final int[] reported = new int[SITE_COUNT];

  private static int period = 1;
  private static int calls;
  private static int depth;
  private static int chosenDepth = -1;
  private static Thread chosenThread;

  static {
    String[] setting = System.getProperty("switches").split(" ");
    chosenFunction = Integer.parseInt(setting[0]);
    chosenCall = Integer.parseInt(setting[1]);
    delay = Integer.parseInt(setting[2]);
    for (int at = 3; at < setting.length; at++) isOn[Integer.parseInt(setting[at])] = true;
  }

  public static boolean on(int site) {
    if (delay == (Thread.currentThread() == mainThread ? DELAY_MAIN_THREAD : DELAY_OTHER_THREADS)) {
      pauseOnce(site);
    }
    if (chosenCall != ALL) {
      return depth == chosenDepth && Thread.currentThread() == chosenThread && isOn[site];
    }
    if (chosenFunction != ALL && depth == 0) return false;
    if (reported[site] != period) out.println("\n@site ".concat(Integer.toString(site)));
    reported[site] = period;
    return isOn[site];
  }

  private static void pauseOnce(int site) {
    if (hasPaused[site]) return;
    hasPaused[site] = true;
    try {
      Thread.sleep(PAUSE_MILLISECONDS);
    } catch (InterruptedException meantForTheProgram) {
      Thread.currentThread().interrupt();
    }
  }

  public static void enter(int function) {
    if (function != chosenFunction) return;
    depth++;
    if (calls++ == chosenCall) {
      chosenDepth = depth;
      chosenThread = Thread.currentThread();
    }
    period++;
    out.println("\n@enter");
  }

  /** The run goes on, since only its end tells whether an exception that leaves here is caught. */
  public static void leave(int function) {
    if (function != chosenFunction) return;
    if (depth-- == chosenDepth) chosenDepth = -1;
    period++;
    out.println("\n@leave");
  }

  // An overload for each type, so that the expression keeps its own.
  public static int number(int site, int value) { return on(site) ? value ^ 1 : value; }
  public static long number(int site, long value) { return on(site) ? value ^ 1 : value; }
  public static char number(int site, char value) { return (char) number(site, (int) value); }
  public static byte number(int site, byte value) { return (byte) number(site, (int) value); }
  public static short number(int site, short value) { return (short) number(site, (int) value); }
  public static boolean number(int site, boolean value) { return on(site) != value; }
  public static float number(int site, float value) { return value; }
  public static double number(int site, double value) { return value; }
  public static <T> T number(int site, T value) { return value; }
}
