create extension citext;
create table people (name citext);
insert into people values ('Ada'), ('Grace');
