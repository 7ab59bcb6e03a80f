import java.io.*;
import java.lang.management.ManagementFactory;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.*;
import javax.tools.*;

/**
 * Compiles programs in memory and runs each input in a fresh class loader.
 *
 * <p>Every message is a text after its length. A request is the main class, the setting of the
 * switches, the count of files, each name and text, the count of inputs, and each input. With no
 * files, the last program runs again. The answer is the compiler's errors and, if there are none,
 * each run's output and problem.
 */
public class Runner {
  private static final long LIMIT_NANOSECONDS = 3_000_000_000L;
  private static final long STACK_BYTES = 1 << 19;
  private static final List<String> OPTIONS = List.of("-proc:none", "-g:none", "-Xlint:none");

  /** Closing the output hides what finally blocks print, which a real exit would not run. */
  private static final String EXIT =
      """
      package harness;
      public class Exit extends Error {
        public static void now(int status) { System.out.close(); throw new Exit(); }
      }
      """;

  private static final DataInputStream requests = new DataInputStream(System.in);
  private static final DataOutputStream answers =
      new DataOutputStream(new BufferedOutputStream(System.out));
  private static final JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
  private static final StandardJavaFileManager platform =
      compiler.getStandardFileManager(null, null, null);
  private static Map<String, ByteArrayOutputStream> classes;

  public static void main(String[] arguments) throws Exception {
    platform.setLocation(StandardLocation.CLASS_PATH, List.of());
    try {
      while (true) serve();
    } catch (EOFException finished) {
      Runtime.getRuntime().halt(0);
    }
  }

  private static void serve() throws Exception {
    String mainClass = receive();
    System.setProperty("switches", receive());
    List<JavaFileObject> sources = new ArrayList<>();
    for (int left = Integer.parseInt(receive()); left > 0; left--) {
      String name = receive();
      String text = receive();
      sources.add(source(name, text));
    }
    List<String> inputs = new ArrayList<>();
    for (int left = Integer.parseInt(receive()); left > 0; left--) inputs.add(receive());

    String errors = "";
    if (!sources.isEmpty()) {
      sources.add(source("harness/Exit.java", EXIT));
      classes = new HashMap<>();
      errors = compile(sources, classes);
    }
    send(errors);
    if (!errors.isEmpty()) return;
    for (String input : inputs) run(classes, mainClass, input);
  }

  private static String compile(
      List<JavaFileObject> sources, Map<String, ByteArrayOutputStream> classes) {
    JavaFileManager files =
        new ForwardingJavaFileManager<>(platform) {
          @Override
          public JavaFileObject getJavaFileForOutput(
              Location location, String name, JavaFileObject.Kind kind, FileObject sibling) {
            return new SimpleJavaFileObject(URI.create("memory:///" + name), kind) {
              @Override
              public OutputStream openOutputStream() {
                return classes.computeIfAbsent(name, unused -> new ByteArrayOutputStream());
              }
            };
          }
        };
    StringWriter errors = new StringWriter();
    boolean compiled = compiler.getTask(errors, files, null, OPTIONS, null, sources).call();
    return compiled ? "" : "javac: " + errors;
  }

  private static JavaFileObject source(String name, String text) {
    return new SimpleJavaFileObject(URI.create("memory:///" + name), JavaFileObject.Kind.SOURCE) {
      @Override
      public CharSequence getCharContent(boolean ignoreErrors) {
        return text;
      }
    };
  }

  private static void run(Map<String, ByteArrayOutputStream> classes, String name, String input)
      throws Exception {
    ClassLoader loader =
        new ClassLoader(ClassLoader.getPlatformClassLoader()) {
          @Override
          protected Class<?> findClass(String wanted) throws ClassNotFoundException {
            if (!classes.containsKey(wanted)) throw new ClassNotFoundException(wanted);
            byte[] code = classes.get(wanted).toByteArray();
            return defineClass(wanted, code, 0, code.length);
          }
        };
    ByteArrayOutputStream output = new ByteArrayOutputStream();
    System.setOut(new PrintStream(output, true, StandardCharsets.UTF_8));
    System.setErr(new PrintStream(OutputStream.nullOutputStream()));
    System.setIn(InputStream.nullInputStream());
    String[] problem = {""};
    Thread thread = new Thread(null, () -> problem[0] = call(loader, name, input), "", STACK_BYTES);
    thread.start();
    // Processor time, so that a busy machine changes no verdict.
    for (thread.join(100); thread.isAlive(); thread.join(100)) {
      if (ManagementFactory.getThreadMXBean().getThreadCpuTime(thread.getId()) > LIMIT_NANOSECONDS) {
        send("");
        send("did not end");
        Runtime.getRuntime().halt(0);
      }
    }
    send(output.toString(StandardCharsets.UTF_8));
    send(problem[0]);
  }

  private static String call(ClassLoader loader, String name, String input) {
    try {
      Method main = loader.loadClass(name).getMethod("main", String[].class);
      main.setAccessible(true);
      main.invoke(null, (Object) (input.isEmpty() ? new String[0] : input.split(" ")));
      return "";
    } catch (ReflectiveOperationException | Error failure) {
      Throwable cause = failure instanceof InvocationTargetException ? failure.getCause() : failure;
      return cause.getClass().getName().equals("harness.Exit") ? "" : "threw " + cause;
    }
  }

  private static String receive() throws IOException {
    return new String(requests.readNBytes(requests.readInt()), StandardCharsets.UTF_8);
  }

  private static void send(String text) throws IOException {
    byte[] data = text.getBytes(StandardCharsets.UTF_8);
    answers.writeInt(data.length);
    answers.write(data);
    answers.flush();
  }
}
