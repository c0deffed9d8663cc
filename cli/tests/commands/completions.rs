use crate::User;

#[test]
fn each_shell_gets_a_script_that_knows_the_commands() {
    for shell in ["bash", "fish", "powershell", "zsh"] {
        let ran = User::with(&[]).run(&["completions", shell]);
        assert!(
            ran.code == 0 && ran.out.contains("home-assistant") && ran.out.contains("valid-for"),
            "{shell}"
        );
    }
    assert_eq!(User::with(&[]).run(&["completions", "tcsh"]).code, 2);
}
