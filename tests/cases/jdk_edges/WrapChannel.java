import java.io.*;
import java.nio.*;
import java.nio.channels.*;
import java.util.*;

public class WrapChannel {
    public static void main(String[] args) throws Exception {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        WritableByteChannel channel = Channels.newChannel(bytes);
        channel.write(ByteBuffer.allocate(3)); //= in
        int seen = bytes.size();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
