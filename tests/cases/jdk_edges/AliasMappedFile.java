import java.io.*;
import java.nio.*;
import java.nio.channels.*;
import java.nio.file.*;
import java.util.*;

public class AliasMappedFile {
    public static void main(String[] args) throws Exception {
        Path file = Files.write(Files.createTempFile("probe", ".bin"), new byte[1]);
        ByteBuffer mapped = new RandomAccessFile(file.toFile(), "rw").getChannel().map(FileChannel.MapMode.READ_WRITE, 0, 1);
        mapped.put((byte) 4); //= in
        int seen = Files.readAllBytes(file)[0];
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
