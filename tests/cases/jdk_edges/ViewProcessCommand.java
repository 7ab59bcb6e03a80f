import java.util.*;

public class ViewProcessCommand {
    public static void main(String[] args) throws Exception {
        List<String> command = new ArrayList<>();
        ProcessBuilder builder = new ProcessBuilder(command);
        command.add("a"); //= in
        int seen = builder.command().size();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
