import java.io.*;
import java.nio.channels.*;
import java.nio.file.*;
import java.util.*;

public class ThrowsChannelClosed {
    public static void main(String[] args) throws Exception {
        FileChannel channel = FileChannel.open(Files.createTempFile("probe", ".bin"));
        channel.close(); //= in
        int seen = 0;
        try { channel.size(); } catch (IOException e) { seen = 1; }
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
