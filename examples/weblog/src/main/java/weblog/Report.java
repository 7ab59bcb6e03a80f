package weblog;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Summarises the access log that the first argument names. */
public final class Report {
    public static void main(String[] arguments) throws IOException {
        Traffic traffic = new Traffic();
        int damaged = 0;
        for (String line : Files.readAllLines(Path.of(arguments[0]))) {
            try {
                traffic.add(Request.parse(line));
            } catch (IllegalArgumentException error) {
                damaged++;
            }
        }
        double failureRate = traffic.failureRate();
        long kilobytes = traffic.kilobytes();
        System.out.printf("Failed:  %.1f%%%n", failureRate);
        System.out.println("Sent:    " + kilobytes + " kB");
        System.out.println("Slowest: " + traffic.slowest());
        System.out.println("Damaged: " + damaged);
        traffic.hits().forEach((path, count) -> System.out.println(count + " " + path));
    }
}
