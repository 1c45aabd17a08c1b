"""FLExText, the interlinear texts of FLEx. `writer.py` writes a word list, and `text_writer.py` whole texts."""
