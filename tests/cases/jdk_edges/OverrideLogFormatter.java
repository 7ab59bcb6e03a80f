import java.io.*;
import java.text.*;
import java.util.*;
import java.util.logging.*;

public class OverrideLogFormatter {
    static String mark = "";

    public static void main(String[] args) throws Exception {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        Handler handler = new StreamHandler(bytes, new SimpleFormatter() {
            @Override public String format(LogRecord record) { return mark + record.getMessage(); }
        });
        Logger log = Logger.getAnonymousLogger();
        log.setUseParentHandlers(false);
        log.addHandler(handler);
        mark = "!"; //= in
        log.warning("a"); //= in
        handler.flush();
        int seen = bytes.size();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
