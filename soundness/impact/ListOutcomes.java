import java.lang.reflect.Method;
import java.io.OutputStream;
import java.io.PrintStream;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.engine.support.descriptor.MethodSource;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;

/** Runs the named JUnit classes. Prints "CLASS METHOD STARTED" for each test, then its outcome. */
public class ListOutcomes implements TestExecutionListener {
    private final PrintStream out = System.out;

    public static void main(String[] classes) {
        ListOutcomes listener = new ListOutcomes();
        System.setOut(new PrintStream(OutputStream.nullOutputStream()));
        LauncherDiscoveryRequestBuilder request = LauncherDiscoveryRequestBuilder.request();
        for (String name : classes) {
            request.selectors(DiscoverySelectors.selectClass(name));
        }
        LauncherFactory.create().execute(request.build(), listener);
        System.exit(0);
    }

    @Override
    public void executionStarted(TestIdentifier test) {
        print(test, "STARTED");
    }

    @Override
    public void executionFinished(TestIdentifier test, TestExecutionResult result) {
        print(test, result.getStatus().name());
    }

    private void print(TestIdentifier test, String outcome) {
        if (test.getSource().orElse(null) instanceof MethodSource source) {
            Method method = source.getJavaMethod();
            out.println(method.getDeclaringClass().getName() + " " + method.getName() + " " + outcome);
        }
    }
}
