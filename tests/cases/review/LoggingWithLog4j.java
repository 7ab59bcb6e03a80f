import java.util.*;
import org.apache.logging.log4j.*;
public class LoggingWithLog4j {
    private static final Logger LOG = LogManager.getLogger(LoggingWithLog4j.class);
    private static final System.Logger S = System.getLogger("x");
    public int f(String s) {
        List<String> l = new ArrayList<>();
        l.add(s); //= in
        LOG.info("{}", l); //= out
        S.log(System.Logger.Level.INFO, "{0}", l); //= out
        return l.size(); //= slice
    }
}
