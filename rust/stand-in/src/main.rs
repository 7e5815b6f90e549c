use clap::Parser;

fn main() -> anyhow::Result<()> {
    nlgcheck_stand_in::Command::parse().run()
}
