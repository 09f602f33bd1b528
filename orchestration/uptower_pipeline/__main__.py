from uptower_pipeline.cli import main

main()
