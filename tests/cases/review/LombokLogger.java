import java.util.*;
@lombok.extern.slf4j.Slf4j
public class LombokLogger {
    public int f(String s) {
        List<String> l = new ArrayList<>();
        l.add(s); //= in
        log.info("{}", l); //= out
        return l.size(); //= slice
    }
}
