from palo_cli.cli.app import main

main()
