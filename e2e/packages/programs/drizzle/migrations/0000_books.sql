create table books (title text not null, year integer not null);
