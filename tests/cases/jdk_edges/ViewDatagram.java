import java.net.*;
import java.util.*;

public class ViewDatagram {
    public static void main(String[] args) throws Exception {
        byte[] data = new byte[1];
        DatagramPacket packet = new DatagramPacket(data, 1);
        packet.getData()[0] = 4; //= in
        int seen = data[0];
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
