import java.util.*;
import java.util.logging.*;

public class LoggerHandler {
    static int seen;

    public static void main(String[] args) throws Exception {
        Logger log = Logger.getLogger("probe");
        log.setUseParentHandlers(false);
        log.addHandler(new Handler() {
            public void publish(LogRecord record) { seen++; }
            public void flush() {}
            public void close() {}
        });
        log.info("a"); //= in
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
