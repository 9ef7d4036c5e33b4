cbsearch_folder(sequences fmt::fmt Boost::headers Threads::Threads)
