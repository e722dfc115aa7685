/** Runs ACE on each file given, in one process: starting Java costs far more than solving. */
public class AceOnEach {
    public static void main(String[] files) {
        for (String file : files) {
            System.out.println("FILE " + file);
            dashboard.Input.loadArguments(file, "-s=all", "-npc");
            new main.Head().run();
        }
    }
}
