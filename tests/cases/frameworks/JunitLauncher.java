import org.junit.jupiter.api.*;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.core.*;

public class JunitLauncher {
    static int ran;

    @Test
    void runs() {
        int unused = 1; //= out
        Assumptions.assumeTrue(ran > 0); //= in
        ran = 5; //= in
    }

    public static void main(String[] args) {
        var tests = DiscoverySelectors.selectClass(JunitLauncher.class); //= in
        var request = LauncherDiscoveryRequestBuilder.request().selectors(tests).build();
        LauncherFactory.create().execute(request); //= in
        int seen = ran;
        System.out.println(seen); //= slice`seen`
    }
}
