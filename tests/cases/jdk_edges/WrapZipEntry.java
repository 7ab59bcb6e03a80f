import java.io.*;
import java.util.*;
import java.util.zip.*;

public class WrapZipEntry {
    public static void main(String[] args) throws Exception {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        ZipOutputStream zip = new ZipOutputStream(bytes);
        ZipEntry entry = new ZipEntry("a");
        zip.putNextEntry(entry);
        zip.write(new byte[9]); //= in
        zip.closeEntry(); //= in
        long seen = entry.getSize();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
