from pardom.cli import main

main()
